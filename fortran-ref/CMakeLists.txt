# An independent implementation of the _ec protocol, which test/oracle compares with the product.
cmake_minimum_required(VERSION 3.18)
project(fortran_ref Fortran)

add_executable(fortran-ref protocol.f90 json.f90 precisions.F90 driver.f90)
target_compile_options(fortran-ref PRIVATE
  -std=f2018 -O2 -ffp-contract=off -fimplicit-none -fcheck=bounds -Wall -Wno-conversion)
