#!/usr/bin/env python3
"""Paddy Ledger's commands, for an environment that already has the libraries."""

from inventory.cli import main

if __name__ == "__main__":
    main()
