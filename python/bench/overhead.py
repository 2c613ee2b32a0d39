"""Usage: overhead.py COMMAND FILE...

Intersects the pair of surfaces in each file from Python and with the ssi command, in turns, and compares their
processor times. Both include preparing the surfaces, and neither includes reading the file.
"""

import math
import os
import subprocess
import sys
import time
import timeit

import ssi

TURNS = 3
SECONDS_PER_TURN = 0.04


def run_command(command: str, path: str, repeats: int) -> float:
    with subprocess.Popen([command, "intersect", path, "--repeat", str(repeats)], stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as process:
        usage = os.wait4(process.pid, 0)[2]
    return float(usage.ru_utime + usage.ru_stime)


def time_pair(command: str, path: str) -> tuple[float, float]:
    """The seconds that one intersection takes in C and in Python, each in its best turn."""
    a, b = (surface.definition for surface in ssi.read_surfaces(path))
    loop = timeit.Timer(lambda: ssi.intersect(ssi.Surface(a), ssi.Surface(b)).status, timer=time.process_time)
    repeats = math.ceil(SECONDS_PER_TURN / loop.timeit(1))
    turns = [(run_command(command, path, 1), run_command(command, path, 1 + repeats), loop.timeit(repeats))
             for _ in range(TURNS)]
    once, repeated, in_python = (min(turn[i] for turn in turns) for i in range(3))
    return (repeated - once) / repeats, in_python / repeats


def main(command: str, paths: list[str]) -> None:
    times = [time_pair(command, path) for path in paths]
    in_c, in_python = map(sum, zip(*times))
    ratios = sorted(python / c for c, python in times)
    print(f"{len(paths)} pairs: C {in_c * 1e3:.1f} ms, Python {in_python * 1e3:.1f} ms, ratio {in_python / in_c:.2f}; "
          f"median of the ratios {ratios[len(ratios) // 2]:.2f}")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        raise SystemExit(__doc__)
    main(sys.argv[1], sys.argv[2:])
