#include <fmt/core.h>

#include "cli/commands.h"
#include "cli/run.h"
#include "io/canvas.h"
#include "io/output.h"

namespace nearway::cli {

namespace {

std::string engines(const DomainInfo& facts) {
  const std::size_t simple = facts.parts - facts.parts_with_holes;
  std::string text;
  if (simple > 0)
    text = fmt::format("Voronoi forests for {} without holes", io::counted(simple, "part"));
  if (facts.parts_with_holes > 0) {
    text += fmt::format("{} wavefront for {} with holes", simple > 0 ? ", and a" : "A",
                        io::counted(facts.parts_with_holes, "part"));
  }
  return text + (facts.lonlat ? ", on the sphere" : ", in the plane");
}

}  // namespace

void info(Run& run) {
  run.build_domain({});
  run.enter(Phase::kWrite);
  const DomainInfo& facts = run.domain().info();
  const io::Crs& crs = run.crs();
  const Box extent = run.extent();
  const auto metres = crs.metres_per_unit();

  io::Output out("");
  const auto line = [&](std::string_view label, const std::string& value) {
    out.write(fmt::format("{:<10}{}\n", label, value));
  };
  line("CRS:", crs.description());
  line("Unit:", crs.known() ? crs.unit() : "that of the coordinates");
  line("Extent:", io::to_text(extent.min) + " to " + io::to_text(extent.max));
  line("Area:", metres ? fmt::format("{:.8g} km²", facts.area * *metres * *metres / 1e6)
                       : fmt::format("{:.8g}", facts.area));
  line("Parts:", io::with_commas(facts.parts));
  line("Holes:", io::with_commas(facts.holes));
  line("Vertices:", io::with_commas(facts.vertices));
  line("Engine:", engines(facts));
  line("Repairs:", facts.repairs.empty() ? "none" : io::with_commas(facts.repairs.size()));
  for (const Repair& repair : facts.repairs) {
    line("", fmt::format("at {}: {}", io::to_text(repair.where), repair.what));
  }
  out.commit();
}

}  // namespace nearway::cli
