"""From the factors of the checks to HCLPF and status."""
