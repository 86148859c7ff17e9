#!/usr/bin/env python3
"""Simulates the speed-up on many ranks, from the subspace times in the checkpoint of a finished run.

    ranks.py CHECKPOINT SECONDS [RANKS...]      SECONDS is the time of the plain search on one thread

A subspace can start once the one that it was split from has ended, and takes the time that it was
measured to. Rank 0 does not search, and spends SERVICE on each. A message takes LATENCY.
"""

import heapq
import json
import sys
from collections import defaultdict

SERVICE, LATENCY = 50e-6, 500e-6


def simulate(seconds: list[float], children: dict[int, list[int]], ranks: int) -> float:
    """The time until all have ended. As rank 0 does, this takes the newest that waits."""
    now, idle, waiting, running = 0.0, ranks - 1, [0], []
    while waiting or running:
        if waiting and seconds[waiting[-1]] == 0:
            waiting += children[waiting.pop()]
        elif waiting and idle:
            now, idle, space = now + SERVICE, idle - 1, waiting.pop()
            heapq.heappush(running, (now + seconds[space] + 2 * LATENCY, space))
        else:
            end, space = heapq.heappop(running)
            now, idle = max(now, end), idle + 1
            waiting += children[space]
    return now


def main(checkpoint: str, plain: str, *ranks: str) -> None:
    with open(checkpoint) as file:
        spaces = [json.loads(line) for line in file.readlines()[2:-1]]
    seconds, children = [space["seconds"] for space in spaces], defaultdict(list)
    for place, space in enumerate(spaces[1:], 1):
        children[space["from"][0]].append(place)
    print(f"{sum(map(bool, seconds))} subspaces, {sum(seconds):.1f} s in all")
    for count in map(int, ranks or [64, 1024]):
        print(f"{count} ranks: simulated speed-up {float(plain) / simulate(seconds, children, count):.0f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
