#pragma once

#include "app/cli/options.hpp"

namespace halfspace::cli {

ExitStatus run_command(const Options& options);
ExitStatus compare_command(const Options& options);
ExitStatus sweep_command(const Options& options);
ExitStatus check_command(const Options& options);
ExitStatus operators_command(const Options& options);
ExitStatus resolvent_command(const Options& options);
ExitStatus check_plugin_command(const Options& options);

}  // namespace halfspace::cli
