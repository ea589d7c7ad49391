// Gathers one level's primitives. Each level includes this once, having defined BLAS_EC_LEVEL as
// its own namespace, so that the linker never merges code built for different processors.
#pragma once

#include "kernels/simd/across_reflectors.h"
#include "kernels/simd/across_svd.h"
#include "kernels/simd/across_systems.h"
#include "kernels/simd/bands.h"
#include "kernels/simd/bulges.h"
#include "kernels/simd/copies.h"
#include "kernels/simd/elimination.h"
#include "kernels/simd/lines.h"
#include "kernels/simd/matrix_vector.h"
#include "kernels/simd/qd.h"
#include "kernels/simd/reductions.h"
#include "kernels/simd/reflectors.h"
#include "kernels/simd/secular.h"
#include "kernels/simd/streams.h"
#include "kernels/simd/strips.h"
#include "kernels/simd/tiles.h"
#include "kernels/simd/triangles.h"
#include "kernels/simd/triangular_tiles.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

template <class R>
constexpr AcrossLanes<R> acrossLanes = {
    .solve = solveAcross<R>,
    .pivots = pivotsAcross<R>,
    .cholesky = choleskyAcross<R>,
    .multiply = multiplyAcross<R>,
    .qr = qrAcross<R>,
    .eigh = eighAcross<R>,
    .svd = svdAcross<R>,
};

template <class T>
constexpr Primitives<T> table = {
    .largest = largest<T>,
    .find = find<T>,
    .sumOfMagnitudes = sumOfMagnitudes<Real<T>>,
    .sumOfSquares = sumOfSquares<Real<T>>,
    .dotInDouble = dotInDouble,
    .largestOfStreams = largestOfStreams<T>,
    .squaresOfStreams = squaresOfStreams<Real<T>>,
    .swap = swap<Real<T>>,
    .scale = scale<T>,
    .combine = combine<T>,
    .rotate = rotate<T>,
    .addShort = addShort<T>,
    .dotShort = dotShort<T>,
    .combineColumns = combineColumns<Real<T>>,
    .dotEachColumn = dotEachColumn<Real<T>>,
    .addColumns = addColumns<T>,
    .dotColumns = dotColumns<T>,
    .addAndDotColumns = addAndDotColumns<T>,
    .addBand = addBand<T>,
    .dotBand = dotBand<T>,
    .tileRows = tileRows<T>,
    .tileCols = tileCols,
    .copyBlock = copyBlock<T>,
    .packColumns = packColumns<T>,
    .multiplyBlock = multiplyBlock<T>,
    .multiplyTriangle = multiplyTriangle<T>,
    .solveVector = solveVector<T>,
    .solveBand = solveBand<T>,
    .batchWidth = batchVectors* lanes<T>,
    .solveBatch = solveBatch<T>,
    .divideByPivot = divideByPivot<T>,
    .smallLu = smallLu<T>,
    .smallCholesky = smallCholesky<T>,
    .addInnerProducts = addInnerProducts<T>,
    .reflectAndDot = reflectAndDot<T>,
    .passOfTridiagonalization = passOfTridiagonalization<T>,
    .passOfBidiagonalization = passOfBidiagonalization<T>,
    .passOverLines = passOverLines<T>,
    .stripRows = stripVectors<T>* lanes<T>,
    .rotateColumns = rotateColumns<T>,
    .reflectColumns = reflectColumns<T>,
    .transformColumns = transformColumns<T>,
    .chaseBulge = chaseBulge<T>,
    .secularSums = secularSums,
    .secularVector = secularVector,
    .multiplyByGaps = multiplyByGaps,
    .sweepQd = sweepQd,
    .across = acrossLanes<Real<T>>,
};

constexpr PrimitiveTables tables = {table<float>, table<double>, table<Complex<float>>,
                                    table<Complex<double>>};

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
