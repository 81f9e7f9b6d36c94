import pandas as pd


def write_series(path, first, last, **columns):
    """Weekday rows; each column is a constant or a function of the day."""
    days = pd.bdate_range(first, last)
    values = {name.strip("_"): [v(day) if callable(v) else v for day in days] for name, v in columns.items()}
    pd.DataFrame(values, index=days.rename("date")).to_csv(path)
    return path
