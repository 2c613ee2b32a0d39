"""Options, hooks, Ctrl-C, threads and the lifetime of objects."""

import gc
import inspect
import signal
import subprocess
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

import ssi


def test_options_nest_and_reach_operators(ball, pipe, block):
    with ssi.options(tol=1e-4):
        with ssi.options(threads="all"):
            assert ssi.intersect(ball, pipe).tolerance == 1e-4
        assert ssi.intersect(ball, pipe, tol=1e-8).tolerance == 1e-8
    assert ssi.intersect(ball, pipe).tolerance == 1e-6
    other = block.translate((1, 1, 1))
    with ssi.options(cancel=lambda: True), pytest.raises(ssi.CancelledError):
        block - other


def test_bad_options_are_refused(ball, pipe):
    with pytest.raises(TypeError, match="unknown option 'tolerance'"):
        ssi.intersect(ball, pipe, tolerance=1)
    for options in ({"tol": -1}, {"tol": "fine"}, {"threads": -2}, {"max_work": 0.5}):
        with pytest.raises(ssi.BadInputError):
            ssi.intersect(ball, pipe, **options)


@pytest.mark.parametrize("threads", [1, 2])
def test_progress_rises_to_one_and_may_raise(drilled, threads):
    shares = []
    ssi.section(drilled, (0, 0, 1, -1), step=0.1, count=50, progress=shares.append, threads=threads)
    assert 5 < len(shares) <= 101 and shares == sorted(shares) and shares[-1] == 1
    with pytest.raises(ZeroDivisionError):
        ssi.section(drilled, (0, 0, 1, -1), progress=lambda share: share / 0, threads=threads)


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_call_while_another_thread_runs(rough_pair, threads):
    """The other thread sends the signal once the call is under way, so it needs the GIL meanwhile."""
    shares, under_way = [], threading.Event()

    def interrupt():
        under_way.wait()
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    def progress(share):
        shares.append(share)
        under_way.set()

    sender, handler = threading.Thread(target=interrupt), signal.signal(signal.SIGINT, signal.default_int_handler)
    sender.start()
    with pytest.raises(KeyboardInterrupt):
        ssi.intersect(*rough_pair, tol=1e-8, progress=progress, threads=threads)
    sender.join()
    signal.signal(signal.SIGINT, handler)
    assert shares[-1] < 1


def test_a_call_without_hooks_hears_signals(rough_pair):
    def expire(_number, frame):
        raise TimeoutError(frame.f_code.co_name)

    handler = signal.signal(signal.SIGVTALRM, expire)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.03)
    with pytest.raises(TimeoutError, match="lambda"):  # It is heard in the poll, and not after the call.
        ssi.intersect(*rough_pair, tol=1e-8)
    signal.signal(signal.SIGVTALRM, handler)


def test_threads_share_objects(block):
    with ThreadPoolExecutor(4) as pool:
        volumes = pool.map(lambda x: (block & block.translate((x, 0, 0))).volume, range(1, 13))
    assert list(volumes) == pytest.approx([300 * (40 - x) for x in range(1, 13)])


def test_parts_outlive_what_they_came_from(root):
    surface = ssi.box((0, 0, 0), (1, 1, 1)).face_near((0.5, 0.5, 2)).surface.offset(1)
    result = ssi.section(ssi.sphere((0, 0, 0), 5), (0, 0, 1, -4)).pairs[0].result
    function = ssi.Surface.from_function(lambda u, v: (u, v, 0)).offset(2)
    read = ssi.read_surfaces(root / "examples/pipe-tee.json")[1]
    gc.collect()
    others = [ssi.sphere((0, 0, 0), 1 + i) for i in range(50)]  # They take any memory that was freed.
    assert surface(0.5, 0.5)[2] == function(0.5, 0.5)[2] == 2 and surface.definition["base"]["type"] == "plane"
    assert result.curves[0].shape.radius == pytest.approx(3) and b"<svg" in result.to_bytes("svg")
    assert read.definition["type"] == "cylinder" and others


def test_a_finaliser_in_a_cycle_can_keep_a_model():
    kept = []

    class Holder:
        def __del__(self):
            kept.append(self.model)

    model, holder = ssi.box((0, 0, 0), (1, 2, 3)), Holder()
    holder.model, holder.cycle, model.holder = model, holder, holder
    pointer = weakref.ref(model._pointer)
    del model, holder
    gc.collect()
    assert pointer() is not None and kept[0].volume == pytest.approx(6)
    kept.clear()
    gc.collect()
    assert pointer() is None


def test_the_process_can_fork_after_threads_and_end_during_a_call():
    script = """if True:
        import os, threading, ssi
        ball = ssi.sphere((0, 0, 0), 1)
        def cut(threads):
            ssi.section(ball, (0, 0, 1, 0.9), step=0.01, count=100, threads=threads)
        cut(2)
        if os.fork() == 0:
            cut(2)
            os._exit(0)
        assert os.wait()[1] == 0
        def forever():
            while True:
                cut(1)
        threading.Thread(target=forever, daemon=True).start()
        cut(1)
    """
    finished = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert (finished.returncode, finished.stderr) == (0, b"")


def test_all_that_is_public_has_a_docstring():
    for name in ssi.__all__:
        thing = getattr(ssi, name)
        assert thing.__doc__, name
        for member, value in vars(thing).items() if inspect.isclass(thing) else ():
            if not member.startswith("_") and (callable(value) or inspect.isdatadescriptor(value)):
                assert value.__doc__, f"{name}.{member}"
