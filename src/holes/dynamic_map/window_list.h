// The windows on one edge, in both directions: a vector while they are few, and then a tree.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "holes/dynamic_map/window_tree.h"

namespace nearway {

class WindowList {
 public:
  /// The vector, in the order of the windows' starts. It is empty once there is a tree.
  [[nodiscard]] const std::vector<Window>& few() const { return few_; }
  [[nodiscard]] std::vector<Window>& few() { return few_; }

  /// The tree, or null until the windows have been many.
  [[nodiscard]] const WindowTree* many() const { return many_.get(); }
  [[nodiscard]] WindowTree* many() { return many_.get(); }

  [[nodiscard]] std::size_t size() const { return many_ ? many_->size() : few_.size(); }

  void for_each(auto visit) const {
    if (many_) return many_->for_each(visit);
    for (const Window& window : few_) visit(window);
  }

  /// A window that covers what follows a position, or else the next one, or null.
  [[nodiscard]] const Window* covering(double position) const {
    if (many_) return many_->covering(position);
    const auto next =
        std::ranges::find_if(few_, [&](const Window& w) { return w.extent.to > position; });
    return next == few_.end() ? nullptr : &*next;
  }

  [[nodiscard]] bool has(SourceId source) const {
    if (many_) return many_->has(source);
    return std::ranges::any_of(few_, [&](const Window& w) { return w.root.source == source; });
  }

  /// Takes out a source's windows, and calls `visit` on each.
  void withdraw(SourceId source, auto visit) {
    if (many_) {
      for (const WindowTree::Slot slot : many_->of_source(source)) visit(many_->take(slot));
    }
    std::erase_if(few_, [&](const Window& window) {
      if (window.root.source == source) visit(window);
      return window.root.source == source;
    });
  }

  /// Moves the windows to a tree, if the vector has more than that.
  void plant_tree_beyond(std::size_t most) {
    if (few_.size() <= most) return;
    many_ = std::make_unique<WindowTree>();
    for (const Window& window : std::exchange(few_, {})) many_->insert(window);
  }

  void check() const {
    NEARWAY_CHECK(std::ranges::is_sorted(few_, {}, [](const Window& w) { return w.extent.from; }));
    NEARWAY_CHECK(!many_ || few_.empty());
    if (many_) many_->check();
  }

 private:
  std::vector<Window> few_;
  std::unique_ptr<WindowTree> many_;
};

}  // namespace nearway
