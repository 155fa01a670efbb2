import stat

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from operations.storages import DatabaseStorage, DiskStorage


@pytest.fixture(params=["disk", "database"])
def storage(request, db, tmp_path):
    return DiskStorage(tmp_path) if request.param == "disk" else DatabaseStorage()


def test_a_file_comes_back_byte_for_byte_and_is_never_written_over(storage):
    first, second = (storage.save("a/b/año.pdf", ContentFile(content)) for content in (b"\0\xff", b"other"))
    with storage.open(first) as stored:
        assert (first, stored.read(), storage.size(first)) == ("a/b/año.pdf", b"\0\xff", 2)
    storage.delete(first)
    assert not storage.exists(first) and storage.exists(second)
    with pytest.raises(FileNotFoundError):
        storage.open(first)


def test_a_folder_is_listed_and_a_file_is_dated(storage):
    for name in ("a/one", "a/b/two", "ab/three"):
        storage.save(name, ContentFile(b""))
    assert storage.listdir("a") == (["b"], ["one"])
    assert storage.get_modified_time("a/one") <= timezone.now()


def test_a_file_that_breaks_off_is_not_stored(storage):
    class BreaksOff(ContentFile):
        def chunks(self):
            yield b"the start"
            raise OSError

    with pytest.raises(OSError):
        storage.save("broken.pdf", BreaksOff(b""))
    assert not storage.exists("broken.pdf")


def test_only_its_owner_can_read_a_file_on_the_disk(tmp_path):
    DiskStorage(tmp_path).save("keys/key.pem", ContentFile(b"secret"))
    assert [stat.S_IMODE(path.stat().st_mode) for path in sorted(tmp_path.rglob("*"))] == [0o700, 0o600]
