import pytest
import stock_image
from emulator import Pico


@pytest.fixture(scope="session")
def stock_uf2():
    if not stock_image.path().is_file():
        pytest.skip("the emulated RP2040 needs the stock MicroPython image: `make test-rp2040` downloads it")
    return stock_image.path()


@pytest.fixture
def pico(stock_uf2, tmp_path):
    with Pico.with_firmware("pico", stock_uf2, tmp_path) as pico:
        yield pico
