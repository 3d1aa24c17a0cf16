// What other programs keep beside a result goes when the result is replaced, and only then.
#include "io/scratch.h"
#include "io/text/output.h"

namespace nearway::io {
namespace {

class Replacing : public nearway::testing::InScratchFolder {
 protected:
  static void replace(const std::string& name) {
    Output output(name);
    output.write("new");
    output.commit();
  }
};

TEST_F(Replacing, TakesAwayTheSidecarsAndNothingElse) {
  using namespace std::string_view_literals;
  const std::set<std::string> kept{"s.tif",     "s.gpkg",    "s.prj", "s.tfw",
                                   "s.tif.txt", "t.tif.ovr", "t.aux"};
  for (const std::string& name : kept) write(name, "old");
  for (const char* name :
       {"s.tif.ovr", "s.tif.MSK", "s.tif.aux.xml", "s.gpkg-wal", "s.gpkg-shm", "s.gpkg-journal"})
    write(name, "old");
  write("s.aux", "EHFA_HEADER_TAG\0s.tif\0"sv);
  replace("s.tif");
  replace("s.gpkg");
  EXPECT_EQ(files(), kept);
  replace("t.tif");
  EXPECT_FALSE(files().contains("t.tif.ovr"));
  EXPECT_EQ(read("t.aux"), "old");
}

TEST_F(Replacing, TakesAwayThoseOfALinkAndOfItsFile) {
  std::filesystem::create_symlink(write("s.tif", "old"), "link.tif");
  for (const char* name : {"s.tif.ovr", "link.tif.ovr"}) write(name, "old");
  replace("link.tif");
  EXPECT_THAT(files(), ::testing::ElementsAre("link.tif", "s.tif"));
}

TEST_F(Replacing, KeepsTheSidecarsIfTheLastStepFails) {
  write("s.tif.ovr", "old");
  {
    Output output("s.tif");
    std::filesystem::create_directory("s.tif");
    EXPECT_THAT([&] { output.commit(); }, nearway::testing::fails_with("cannot write s.tif"));
  }
  EXPECT_THAT(files(), ::testing::ElementsAre("s.tif", "s.tif.ovr"));
}

}  // namespace
}  // namespace nearway::io
