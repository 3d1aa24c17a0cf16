#include "simple/paths/balanced_splits.h"

#include <algorithm>

#include "base/check.h"
#include "base/stop.h"
#include "base/threads.h"

namespace nearway {
namespace {

/// A connected set of nodes that awaits its split, as a range of the preorder.
struct Pending {
  std::uint32_t split;
  /// The position of the first split below this one. There are two for each node of the set but
  /// one.
  std::uint32_t below;
  std::size_t begin;
  std::size_t end;
};

/// Lists each tree in preorder, so that every subtree is a range.
std::vector<Pending> list_trees(std::span<const std::uint32_t> parents,
                                std::span<const std::uint32_t> roots,
                                std::vector<std::uint32_t>& order) {
  std::vector<std::uint32_t> first_child(parents.size(), kNoParent);
  std::vector<std::uint32_t> next_sibling(parents.size(), kNoParent);
  for (std::uint32_t node = 0; node < parents.size(); ++node) {
    if (parents[node] != kNoParent) {
      next_sibling[node] = first_child[parents[node]];
      first_child[parents[node]] = node;
    }
  }
  std::vector<Pending> trees;
  std::vector<std::uint32_t> stack;
  for (std::uint32_t tree = 0; tree < roots.size(); ++tree) {
    const std::size_t begin = order.size();
    for (stack.push_back(roots[tree]); !stack.empty();) {
      order.push_back(stack.back());
      stack.pop_back();
      for (auto child = first_child[order.back()]; child != kNoParent;
           child = next_sibling[child]) {
        stack.push_back(child);
      }
    }
    trees.push_back(
        {tree, static_cast<std::uint32_t>(roots.size() + 2 * (begin - tree)), begin, order.size()});
  }
  return trees;
}

}  // namespace

std::vector<Split> balanced_splits(std::span<const std::uint32_t> parents,
                                   std::span<const std::uint32_t> roots) {
  std::vector<std::uint32_t> order;
  order.reserve(parents.size());
  std::vector<Pending> pending = list_trees(parents, roots, order);
  NEARWAY_ASSERT(order.size() == parents.size());
  std::vector<Split> splits(2 * order.size() - roots.size());
  std::vector<std::uint32_t> sizes(parents.size());

  const auto split_last = [&](std::vector<Pending>& stack) {
    const auto [split, halves, begin, end] = stack.back();
    stack.pop_back();
    const std::span nodes = std::span(order).subspan(begin, end - begin);
    stop_point(nodes.size());
    if (nodes.size() == 1) {
      splits[split].node = nodes[0];
      return;
    }

    for (const std::uint32_t node : nodes) sizes[node] = 1;
    std::size_t cut = 0;
    std::size_t larger_half = nodes.size();
    for (std::size_t i = nodes.size() - 1; i > 0; --i) {
      const std::size_t size = sizes[nodes[i]];
      sizes[parents[nodes[i]]] += size;
      if (const std::size_t larger = std::max(size, nodes.size() - size); larger < larger_half) {
        larger_half = larger;
        cut = i;
      }
    }

    const std::size_t size = sizes[nodes[cut]];
    splits[split] = {nodes[cut], halves};
    // With the subtree moved to the end, both halves are again ranges in preorder.
    const std::span rest = nodes.subspan(cut);
    std::rotate(rest.begin(), rest.subspan(size).begin(), rest.end());
    stack.push_back({halves, halves + 2, begin, end - size});
    stack.push_back({halves + 1, static_cast<std::uint32_t>(halves + 2 * (nodes.size() - size)),
                     end - size, end});
  };

  // Threads share the large sets a level at a time, and then each small one whole.
  constexpr std::size_t kSmall = 4096;
  while (!pending.empty() && order.size() <= kSmall) split_last(pending);
  while (!pending.empty()) {
    std::vector<std::vector<Pending>> next(pending.size());
    parallel_for(pending.size(), chunk_for(pending.size(), order.size()), [&](std::size_t i) {
      next[i] = {pending[i]};
      do {
        split_last(next[i]);
      } while (!next[i].empty() && pending[i].end - pending[i].begin <= kSmall);
    });
    pending.clear();
    for (const auto& halves : next) pending.insert(pending.end(), halves.begin(), halves.end());
  }
  return splits;
}

}  // namespace nearway
