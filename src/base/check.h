// Faults of the library itself, as opposed to bad input, which is an `Error`.
//
//   NEARWAY_FAULT(what)          reports a fault, in every build
//   NEARWAY_CHECK(condition)     reports one unless the condition holds. For a structure's `check`
//   NEARWAY_ASSERT(condition)    the same in debug builds, and nothing under NDEBUG
//
// They throw std::logic_error, since the library may not end its caller's process.
#pragma once

#include <string_view>

namespace nearway {

/// Throws a message that says what went wrong and where, and asks for a report.
[[noreturn]] void report_fault(std::string_view what, std::string_view file, int line);

}  // namespace nearway

#define NEARWAY_FAULT(what) ::nearway::report_fault(what, __FILE__, __LINE__)
#define NEARWAY_CHECK(...) ((__VA_ARGS__) ? void() : NEARWAY_FAULT("expected " #__VA_ARGS__))

#ifdef NDEBUG
#define NEARWAY_ASSERT(...) static_cast<void>(false && (__VA_ARGS__))
#else
#define NEARWAY_ASSERT(...) NEARWAY_CHECK(__VA_ARGS__)
#endif
