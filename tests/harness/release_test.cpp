#include "release/v1.1/with_catch2.hpp"
