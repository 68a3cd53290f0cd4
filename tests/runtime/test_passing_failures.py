"""A lack of memory, or of a library, does not spoil a monoid for later questions."""

import subprocess
import sys

import pytest

import hkmonoid as hk

SCRIPT = """
import resource, hkmonoid as hk
hk.set_num_threads(1)
zero = hk.Hecke.of_type("E7").zero
before = resource.getrlimit(resource.RLIMIT_AS)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 300 * 10**6, before[1]))
try:
    zero.divisors()
except hk.LimitError as error:
    print(error)
resource.setrlimit(resource.RLIMIT_AS, before)
print(len(zero.divisors()))
"""


@pytest.mark.slow
@pytest.mark.native("an emulator ignores a limit on memory")
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_lack_of_memory_is_named_and_forgotten():
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], capture_output=True, text=True, check=True
    )
    refusal, count = done.stdout.splitlines()
    assert "of its memory" in refusal and int(count) == 2_903_040  # the order of the Weyl group


@pytest.mark.needs("libsemigroups_pybind11")
def test_a_library_that_is_installed_later_is_used(monkeypatch):
    monoid, fresh = (hk.from_graph("1->2,2->3,1-3") for _ in range(2))
    with monkeypatch.context() as without:
        without.setitem(sys.modules, "libsemigroups_pybind11", None)
        with pytest.raises(ImportError, match="needs libsemigroups"):
            monoid.growth_series()
    assert monoid.growth_series() == fresh.growth_series()
