import os


def loglike(a: float, b: float) -> float:
    return -(a * a + b * b) / 2


if __name__ == "__main__":  # The far end of the bare round trip.
    while os.write(1, os.read(0, 16)):
        pass
