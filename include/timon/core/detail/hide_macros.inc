// Arduino.h and windows.h define macros with everyday names, which break these headers and those of
// the standard library. Every public header starts with this file and ends with restore_macros.inc.
#pragma push_macro("min")
#undef min
#pragma push_macro("max")
#undef max
#pragma push_macro("abs")
#undef abs
#pragma push_macro("round")
#undef round
#pragma push_macro("constrain")
#undef constrain
#pragma push_macro("sq")
#undef sq
#pragma push_macro("bit")
#undef bit
#pragma push_macro("word")
#undef word
#pragma push_macro("far")
#undef far
#pragma push_macro("near")
#undef near
#pragma push_macro("small")
#undef small
#pragma push_macro("interface")
#undef interface
