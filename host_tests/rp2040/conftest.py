"""Booting costs more than most tests do. So one board boots, and each test runs in a fork, on its own copy of it."""

import inspect
import multiprocessing
import traceback

import pytest
import stock_image
from emulator import Pico

_CAN_FORK = "fork" in multiprocessing.get_all_start_methods()
_TIME_LIMIT_SECONDS = 1800


def pytest_itemcollected(item):
    """A test's fork must end with it. So where there are forks, the limit raises in the process that waits for one."""
    if item.config.pluginmanager.hasplugin("timeout"):
        item.add_marker(pytest.mark.timeout(_TIME_LIMIT_SECONDS, method="signal" if _CAN_FORK else "thread"))


@pytest.fixture(scope="session")
def stock_uf2():
    if not stock_image.path().is_file():
        pytest.skip("the emulated RP2040 needs the stock MicroPython image: `make test-rp2040` downloads it")
    return stock_image.path()


@pytest.fixture(scope="session" if _CAN_FORK else "function")
def pico(stock_uf2, tmp_path_factory):
    with Pico.with_firmware("pico", stock_uf2, tmp_path_factory.mktemp("pico")) as pico:
        yield pico


@pytest.hookimpl(tryfirst=True)
def pytest_pyfunc_call(pyfuncitem):
    """A test that boots a board of its own forks too, so that this process never runs a second one."""
    if not _CAN_FORK or "stock_uf2" not in pyfuncitem.fixturenames:
        return None
    context = multiprocessing.get_context("fork")
    reports, report = context.Pipe(duplex=False)
    child = context.Process(target=_run_test, args=(pyfuncitem, report), daemon=True)
    child.start()
    report.close()  # so that recv() raises if the child dies
    try:
        failure = reports.recv()
    except BaseException:
        child.kill()
        raise
    finally:
        child.join()
    if failure:
        pytest.fail(failure, pytrace=False)
    return True


def _run_test(item, report):
    fixtures = {name: item.funcargs[name] for name in inspect.signature(item.obj).parameters}
    try:
        item.obj(**fixtures)
        if "pico" in fixtures:  # its teardown sees only the original
            fixtures["pico"].check()
    except BaseException:
        report.send(traceback.format_exc())
    else:
        report.send(None)
