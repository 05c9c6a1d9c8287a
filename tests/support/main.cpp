// For packages of Catch2 2 that bring no main of their own.
#define CATCH_CONFIG_MAIN
#include "support/catch.hpp"
