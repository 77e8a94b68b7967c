"""A long run of the fuzzers.

python -m tests.fuzz CASES [FIRST_SEED]    seeded cases, shared out among the targets
python -m tests.fuzz READER [-runs=N ...]  atheris on one of the READERS in targets.py
"""

import contextlib
import resource
import signal
import sys
import tempfile
import traceback
import warnings
from pathlib import Path
from random import Random


def hang(*_):
    raise SystemExit("took over 10 seconds")


def seeded(cases, first_seed=0):
    from tests.fuzz.targets import TARGETS

    resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
    signal.signal(signal.SIGALRM, hang)
    faults = {}
    for name, (target, share) in TARGETS.items():
        for seed in range(first_seed, first_seed + cases * share // 1000):
            signal.alarm(10)
            try:
                target(Random(seed))
            except (Exception, SystemExit) as fault:
                where = str(traceback.extract_tb(fault.__traceback__)[-1])
                if faults.setdefault(where, seed) == seed:
                    print(f"{name}, seed {seed}:", traceback.format_exc(-3), flush=True)
    print(f"{cases} cases, {len(faults)} faults")
    return bool(faults)


def guided(reader):
    import atheris

    with atheris.instrument_imports(include=["fx702p"]):
        import fx702p.frontend.commands.check
        import fx702p.frontend.commands.list
        import fx702p.media.audio.frames  # noqa: F401
        from tests.fuzz.targets import READERS, samples
    Path("corpus").mkdir()
    for index, sample in enumerate(samples()[reader]):
        Path(f"corpus/{index}").write_bytes(sample)
    atheris.Setup([sys.argv[0], "corpus", "-timeout=10", *sys.argv[2:]], READERS[reader])
    atheris.Fuzz()


warnings.simplefilter("error", RuntimeWarning)
with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
    sys.exit(seeded(*map(int, sys.argv[1:])) if sys.argv[1].isdigit() else guided(sys.argv[1]))
