#include "core/control/replay_log.hpp"

#include <algorithm>
#include <utility>

#include "core/base/archive.hpp"

namespace halfspace {

ReplayLog::ReplayLog(std::string_view text) { append(text); }

char ReplayLog::operator[](std::size_t at) const {
  const std::size_t piece = at / piece_size;
  return (piece < whole_pieces() ? *(*pieces_)[piece] : tail_)[at % piece_size];
}

std::string ReplayLog::text() const {
  std::string whole;
  whole.reserve(size());
  for (std::size_t piece = 0; piece < whole_pieces(); ++piece) {
    whole += *(*pieces_)[piece];
  }
  whole += tail_;
  return whole;
}

void ReplayLog::append(std::string_view text) {
  if (tail_.size() + text.size() >= piece_size) {
    auto pieces = pieces_ ? std::make_shared<Pieces>(*pieces_) : std::make_shared<Pieces>();
    while (tail_.size() + text.size() >= piece_size) {
      const std::size_t room = piece_size - tail_.size();
      pieces->push_back(std::make_shared<const std::string>(tail_.append(text.substr(0, room))));
      tail_.clear();
      text.remove_prefix(room);
    }
    pieces_ = std::move(pieces);
  }
  tail_ += text;
}

void ReplayLog::truncate(std::size_t length) {
  if (const std::size_t kept = length / piece_size; kept < whole_pieces()) {
    tail_ = *(*pieces_)[kept];
    pieces_ = std::make_shared<Pieces>(pieces_->begin(),
                                       pieces_->begin() + static_cast<std::ptrdiff_t>(kept));
  }
  tail_.resize(std::min(length, size()) % piece_size);
}

void ReplayLog::serialize(Archive& archive) {
  std::string whole = text();
  archive(whole);
  if (archive.is_restoring()) {
    *this = ReplayLog(whole);
  }
}

bool ReplayLog::operator==(const ReplayLog& other) const {
  if (size() != other.size() || tail_ != other.tail_) {
    return false;
  }
  return whole_pieces() == 0 ||
         std::ranges::equal(*pieces_, *other.pieces_,
                            [](const auto& a, const auto& b) { return a == b || *a == *b; });
}

}  // namespace halfspace
