"""`python -m msm_core` is `msm`."""

from msm_core.cli import main

if __name__ == "__main__":
    main()
