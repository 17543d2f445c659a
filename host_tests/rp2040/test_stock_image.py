import hashlib

import pytest
import stock_image

SHA256 = hashlib.sha256(b"image").hexdigest()


@pytest.fixture
def source(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.delenv("UF2", raising=False)
    (tmp_path / "source").write_bytes(b"image")
    return tmp_path / "source"


def test_it_is_downloaded_once_and_checked_each_time(source):
    assert stock_image.ensure(source.as_uri(), SHA256) == ""
    source.unlink()
    assert stock_image.ensure(source.as_uri(), SHA256) == ""
    stock_image.path().write_bytes(b"damaged")
    assert "wrong SHA-256" in stock_image.ensure(source.as_uri(), SHA256)


def test_a_bad_download_is_not_kept(source):
    assert "wrong SHA-256" in stock_image.ensure(source.as_uri(), "0" * 64)
    assert "UF2=FILE" in stock_image.ensure(source.with_name("none").as_uri(), SHA256)
    assert not stock_image.path().exists()


def test_a_given_image_is_not_downloaded(source, monkeypatch):
    monkeypatch.setenv("UF2", str(source))
    assert (stock_image.ensure(source.with_name("none").as_uri()), stock_image.path()) == ("", source)
