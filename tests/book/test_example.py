import cilib
from cilib_book.example import write_example


def test_the_shipped_example_is_the_one_that_is_written(root, tmp_path):
    shipped = root / "data" / "example.csv"
    assert shipped.read_text().splitlines() == write_example(tmp_path).read_text().splitlines()


def test_the_example_is_clean_and_itinerant(root):
    result = cilib.analyze(cilib.read_trajectory(root / "data" / "example.csv"))
    assert (result.verdict, result.warnings, result.time_unit) == ("itinerant", (), "s")
