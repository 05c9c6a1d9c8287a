#include "release/v1.1/command_line.hpp"
