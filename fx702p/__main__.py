import sys

from fx702p.frontend.cli import main

sys.exit(main())
