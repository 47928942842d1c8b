// Urd's runtime for C++17. It needs no exceptions and no RTTI.
#ifndef URD_HPP
#define URD_HPP

#include <cstddef>
#include <memory>

#include "urd/Game.hpp"
#include "urd/World.hpp"

namespace urd {

// Lets a range-based for loop go through events, options, misfits and declarations.
template <typename List> class Cursor {
public:
  Cursor(const List &list, std::size_t index) : list_(list), index_(index) {}
  auto operator*() const { return *list_.at(index_); }
  bool operator!=(const Cursor &other) const { return index_ != other.index_; }
  Cursor &operator++() {
    ++index_;
    return *this;
  }

private:
  const List &list_;
  std::size_t index_;
};

template <typename List> Cursor<List> begin(const std::unique_ptr<List> &list) {
  return {*list, 0};
}

template <typename List> Cursor<List> end(const std::unique_ptr<List> &list) {
  return {*list, list->count()};
}

} // namespace urd

#endif
