// The parts of the benchmark. Each prints rows, and takes the number of queries to ask.
#pragma once

#include <cstddef>

namespace nearway::bench {

/// Ratios against what the project aims for.
void run_spread(std::size_t queries);
void run_coastal(std::size_t queries);
void run_range(std::size_t queries);
void run_churn(std::size_t queries);
void run_holes(std::size_t queries);
void run_domains(std::size_t queries);
void run_analogs(std::size_t queries);
void run_python(std::size_t queries);

/// What threads and vector instructions gain, and whether the files keep up with the search.
void run_threads(std::size_t queries);
void run_vectors(std::size_t queries);
void run_files(std::size_t queries);

/// Other methods, on the same points.
void run_peers(std::size_t queries);

/// How costs grow.
void run_spiral(std::size_t queries);
void run_arc(std::size_t queries);
void run_modes(std::size_t queries);
void run_memory(std::size_t queries);

}  // namespace nearway::bench
