"""Trial balances as accounting packages export them. `reading` leads a sheet through these stages.

1. Its table: `locating`, `sections`, `headings` and `lines` give a `Table`. A sheet has rows, a table lines.
2. Its columns: `signs` gives `Measure`s, of which `closing` picks the closing balances. `dating` gives their year.
3. Its accounts: `totals` sifts out the totals. The lines that are left are the leaves, and give the `Balances`.
4. Its proof: `proof` refuses a year that does not add up. `chart` and `rollup` give the rubrics of one that does.

An amount is a whole number of steps, which are hundredths of a cent. `vectors` and `bulk` work on whole columns.
"""
