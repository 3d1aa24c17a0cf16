// The commands. Each throws Error for bad input.
#pragma once

namespace nearway::cli {

class Run;

void nearest(Run& run);
void distance(Run& run);
void replay(Run& run);
void analogs(Run& run);
void surface(Run& run);
void interpolate_values(Run& run);
void kernel_density(Run& run);
void voronoi_cells(Run& run);
void legs(Run& run);
void positions(Run& run);
void info(Run& run);

}  // namespace nearway::cli
