// The frozen programs of all releases as one translation unit, because reading the library's
// headers costs more than compiling any of them. Run it in this folder, with the argument v1.
#define WITHOUT_MAIN
#include "v1.1/interface.cpp"
#undef EXPECT
#include "v1/interface.cpp"

// `main` is the first release's, and cannot change. The others run before it.
[[maybe_unused]] const bool later_releases_have_run = (release_v1_1::run("v1.1"), true);
