import sys

from lifepick.cli import main

sys.exit(main())
