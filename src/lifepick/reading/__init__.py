"""Files and Python objects in, `LifeData` out. docs/data-files.md says what is accepted."""

from lifepick.reading.files import read_file
from lifepick.reading.objects import as_life_data, read_life_data
from lifepick.reading.options import ReadOptions
from lifepick.reading.result import Account, Reading

__all__ = ["Account", "ReadOptions", "Reading", "as_life_data", "read_file", "read_life_data"]
