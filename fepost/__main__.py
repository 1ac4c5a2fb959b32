"""`python -m fepost`, for a Windows installation whose Scripts folder is not on the path."""

from fepost.cli import main

if __name__ == "__main__":
    main()
