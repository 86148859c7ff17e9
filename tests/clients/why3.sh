#!/usr/bin/env bash
# why3.sh GSOLVE: with our driver, Why3 proves the true goals of goals.mlw and no false one,
# and shows which limit a hopeless one met.
source "$(dirname "$0")/common.sh"

mkdir bin
ln -s "$given" bin/gsolve
export PATH=$PWD/bin:$PATH
touch empty.conf
folder=$here/../../clients/why3
sed "s|FOLDER|$folder|" "$folder/gsolve.conf" >gsolve.conf
prove() {
  why3 -C empty.conf --extra-config gsolve.conf prove -P gsolve "$here/goals.mlw" "$@"
}

expect 0 prove -t 30 -T Right -T Datatypes -T Bits
[ "$(grep -c 'result is: Valid' output)" = 14 ]
expect 2 prove -t 10 -T Wrong
shows 'result is: Unknown \(sat\)'
shows 'result is: Unknown \(unknown'
[ "$(grep -c 'result is: Unknown' output)" = 5 ]
expect 2 prove -t 1 -T Hopeless
shows 'result is: Timeout'
expect 2 prove --stepslimit 10000 -T Hopeless
shows 'result is: Step limit exceeded'
echo "why3: 21 passed, 0 failed"
