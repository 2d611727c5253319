#pragma once

#include <QImage>

#include <filesystem>
#include <optional>
#include <span>
#include <vector>

#include "app/figure/geometry/scene.hpp"
#include "app/figure/model/page.hpp"

// Scenes as files, with no need of a display. Without a camera the view follows each scene's focus.
// A file ends in .pdf, .svg or .png: InputError otherwise, and RunError if it cannot be written.
namespace halfspace::figure {

[[nodiscard]] QImage scene_image(const Scene& scene, const Page& page,
                                 std::optional<Camera> camera = {});
void write_scene(const Scene& scene, const Page& page, const std::filesystem::path& file,
                 std::optional<Camera> camera = {});

// For "step.svg": step-000.svg, step-001.svg, … Returns those files.
std::vector<std::filesystem::path> write_frames(std::span<const Scene> scenes, const Page& page,
                                                const std::filesystem::path& file,
                                                std::optional<Camera> camera = {});
// One PDF, with a page for each scene.
void write_slides(std::span<const Scene> scenes, const Page& page,
                  const std::filesystem::path& file, std::optional<Camera> camera = {});

}  // namespace halfspace::figure
