#include "search/bucket.h"

// On Windows, GCC does not align the stack for these vectors.
#if defined(__x86_64__) && (defined(__clang__) || !defined(_WIN32))
#define NEARWAY_HAS_AVX2
#include <cpuid.h>
#include <immintrin.h>
#endif

#include <algorithm>
#include <array>
#include <bit>

#include "base/check.h"
#include "geometry/plane.h"
#include "geometry/sphere.h"
#include "geometry/vector_box.h"

namespace nearway {
namespace {

// Only these functions are compiled for AVX2, so the library runs on any processor.
#ifdef NEARWAY_HAS_AVX2
// NOLINTBEGIN(portability-simd-intrinsics)

/// As `__builtin_cpu_supports`, whose run-time library the wheels' compiler lacks.
[[gnu::target("xsave")]] bool has_avx2() noexcept {
  constexpr unsigned kVectorRegisters = 0b110;  // The system must save them for each thread.
  unsigned a = 0;
  unsigned b = 0;
  unsigned c = 0;
  unsigned d = 0;
  return __get_cpuid(1, &a, &b, &c, &d) != 0 && (c & bit_OSXSAVE) != 0 &&
         (_xgetbv(0) & kVectorRegisters) == kVectorRegisters &&
         __get_cpuid_count(7, 0, &a, &b, &c, &d) != 0 && (b & bit_AVX2) != 0;
}

const bool kHasAvx2 = has_avx2();

/// Both overloads round exactly as `squared_chord` and the metric's `embed` do.
[[gnu::target("avx2")]] __m256d squared_chords(__m256d x, __m256d y, const Plane::Vector& target) {
  x -= target[0];
  y -= target[1];
  return x * x + y * y;
}

[[gnu::target("avx2")]] __m256d squared_chords(__m256d x, __m256d y, const Sphere::Vector& target) {
  const __m256d shrink = 1 / _mm256_sqrt_pd(x * x + y * y + kEarthRadius * kEarthRadius);
  const __m256d z = kEarthRadius * (shrink * kEarthRadius) - target[2];
  x = kEarthRadius * (shrink * x) - target[0];
  y = kEarthRadius * (shrink * y) - target[1];
  return x * x + y * y + z * z;
}

template <class Vector>
[[gnu::target("avx2")]] NearbySite nearest_by_fours(std::span<const Site> bucket,
                                                    const Vector& target) {
  // The last site stands in for those that the bucket lacks, which saves a branch.
  const auto at = [&](std::size_t i) {
    return &bucket[std::min(i, bucket.size() - 1)].place.point.x;
  };
  alignas(32) std::array<double, kLargestBucket> squares;
  __m256d least = _mm256_set1_pd(INFINITY);
  for (std::size_t i = 0; i < kLargestBucket; i += 4) {
    const __m256d even = _mm256_loadu2_m128d(at(i + 2), at(i));
    const __m256d odd = _mm256_loadu2_m128d(at(i + 3), at(i + 1));
    const __m256d four =
        squared_chords(_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd), target);
    _mm256_store_pd(&squares[i], four);
    least = _mm256_min_pd(least, four);
  }
  least = _mm256_min_pd(least, _mm256_permute2f128_pd(least, least, 1));
  least = _mm256_min_pd(least, _mm256_permute_pd(least, 0b0101));
  unsigned is_least = 0;
  for (std::size_t i = 0; i < kLargestBucket; i += 4) {
    is_least |= _mm256_movemask_pd(_mm256_cmp_pd(_mm256_load_pd(&squares[i]), least, _CMP_EQ_OQ))
                << i;
  }
  return {&bucket[std::countr_zero(is_least)], least[0]};
}

// NOLINTEND(portability-simd-intrinsics)
#endif

}  // namespace

template <class Metric>
NearbySite nearest_in_bucket(std::span<const Site> bucket, const typename Metric::Vector& target) {
  NEARWAY_ASSERT(!bucket.empty() && bucket.size() <= kLargestBucket);
#ifdef NEARWAY_HAS_AVX2
  if (kHasAvx2) return nearest_by_fours(bucket, target);
#endif
  return nearest_one_by_one<Metric>(bucket, target);
}

template <class Metric>
NearbySite nearest_one_by_one(std::span<const Site> bucket, const typename Metric::Vector& target) {
  NearbySite nearest{bucket.data(), INFINITY};
  for (const Site& site : bucket) {
    const double square = squared_chord(Metric::embed(site.place.point), target);
    if (square < nearest.distance) nearest = {&site, square};
  }
  return nearest;
}

template NearbySite nearest_in_bucket<Plane>(std::span<const Site>, const Plane::Vector&);
template NearbySite nearest_in_bucket<Sphere>(std::span<const Site>, const Sphere::Vector&);
template NearbySite nearest_one_by_one<Plane>(std::span<const Site>, const Plane::Vector&);
template NearbySite nearest_one_by_one<Sphere>(std::span<const Site>, const Sphere::Vector&);

}  // namespace nearway
