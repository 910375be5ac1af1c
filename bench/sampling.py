"""Times a call in the same way for every player in Python."""
import time

SAMPLES = 5


def sample(call):
    start, calls = time.perf_counter_ns(), 0
    while time.perf_counter_ns() - start < 1e6:
        call()
        calls += 1
    return (time.perf_counter_ns() - start) / calls


def median_nanoseconds(call):
    return sorted(sample(call) for _ in range(SAMPLES))[SAMPLES // 2]
