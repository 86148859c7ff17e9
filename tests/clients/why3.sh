#!/usr/bin/env bash
# why3.sh GSOLVE: with our driver, Why3 proves the true goals of goals.mlw and no false one.
source "$(dirname "$0")/common.sh"

mkdir bin
ln -s "$given" bin/gsolve
export PATH=$PWD/bin:$PATH
touch empty.conf
folder=$here/../../clients/why3
sed "s|FOLDER|$folder|" "$folder/gsolve.conf" >gsolve.conf
prove() {
  why3 -C empty.conf --extra-config gsolve.conf prove -P gsolve -t 30 "$here/goals.mlw" "$@"
}

expect 0 prove -T Right
[ "$(grep -c 'result is: Valid' output)" = 5 ]
expect 2 prove -T Wrong
shows 'result is: Unknown \(sat\)'
shows 'result is: Unknown \(unknown'
[ "$(grep -c 'result is' output)" = 2 ]
echo "why3: 7 passed, 0 failed"
