"""Files and Python objects in, `LifeData` out. docs/data-files.md says what is accepted."""

from lifepick.reading.files import read_file
from lifepick.reading.objects import as_life_data
from lifepick.reading.options import ReadOptions

__all__ = ["ReadOptions", "as_life_data", "read_file"]
