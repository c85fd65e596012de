import pytest

from kenshin.formats.intervals import read_half_hours


@pytest.fixture(scope="module")
def read_file(tmp_path_factory):
    """Reads half hours from bytes, or from rows saved as CSV."""
    path = tmp_path_factory.mktemp("intervals") / "30分値.dat"

    def read(content, *options, **answers):
        if not isinstance(content, bytes):
            content = "\r\n".join(",".join(map(str, row)) for row in content).encode("cp932")
        path.write_bytes(content)
        return read_half_hours(path, *options, **answers)

    return read


@pytest.fixture(scope="module")
def read(read_file):
    return lambda *arguments, **answers: read_file(*arguments, **answers).days
