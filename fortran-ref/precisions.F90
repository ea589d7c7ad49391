! One module for each precision, all from the same text.

module single_real
#define KIND real32
#define SCALAR real
#define PREFIX 's'
#include "precision.inc"
end module

module double_real
#define KIND real64
#define SCALAR real
#define PREFIX 'd'
#include "precision.inc"
end module

module single_complex
#define KIND real32
#define SCALAR complex
#define PREFIX 'c'
#include "precision.inc"
end module

module double_complex
#define KIND real64
#define SCALAR complex
#define PREFIX 'z'
#include "precision.inc"
end module
