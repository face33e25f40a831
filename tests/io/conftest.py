import pytest


@pytest.fixture
def write(tmp_path):
    def write(content, name="net.txt", encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.unlink(missing_ok=True)  # Overwriting a file makes some systems wait for the disk.
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write
