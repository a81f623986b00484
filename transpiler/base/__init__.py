"""What every layer uses: diagnostics, errors, results, files and the platform."""
