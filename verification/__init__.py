"""Published and reference cases, run on the installed product by `fepost-verify`."""
