#!/usr/bin/env bash
# ipasir.sh FOLDER: links ipasir.c with each of the two libraries in FOLDER, and runs it.
source "$(dirname "$0")/common.sh"

cc -std=c99 -O1 -Wall -Wextra -pedantic -Werror -I "$here/../../ipasir" -c "$here/ipasir.c"
cc ipasir.o "$given/libgsolve_ipasir.a" -lpthread -ldl -lm -o static
cc ipasir.o -L "$given" -l:libgsolve_ipasir.so -Wl,-rpath,"$given" -o shared
for program in static shared; do
  expect 0 "./$program"
  diff "$here/ipasir.errors" output
done
echo "ipasir: 2 passed, 0 failed"
