// The commands. Each throws Error for bad input.
#pragma once

namespace nearway::cli {

class Run;

void nearest(Run& run);
void distance(Run& run);
void replay(Run& run);
void analogs(Run& run);
void surface(Run& run);
void voronoi_cells(Run& run);
void legs(Run& run);
void info(Run& run);

}  // namespace nearway::cli
