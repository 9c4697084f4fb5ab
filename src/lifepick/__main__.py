import sys

if not sys.flags.safe_path and sys.argv[0] == __file__:
    del sys.path[0]  # `python -m` puts the working folder first, and a user's random.py would be run

from lifepick.cli import main

sys.exit(main())
