import pytest
from support.dumps import write_all


@pytest.fixture(scope="session")
def written(tmp_path_factory):
    """The folder of files that LAMMPS wrote. Tests only read it."""
    return write_all(tmp_path_factory.mktemp("lammps"))


@pytest.fixture
def saved(tmp_path):
    def save(content, name="a file"):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return save
