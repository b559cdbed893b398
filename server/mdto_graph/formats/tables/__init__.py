"""Read and write CSV files and workbooks."""
