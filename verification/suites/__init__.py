"""One module for each subject. `fepost-verify` runs every module that it finds here."""
