"""Runs RapidOCR's two models: one finds the boxes of text on a page, and one reads a box.

The models are opened straight from RapidOCR's wheel. Its own code keeps only the best character at
each place, logs, downloads any model that it misses, and takes a second to import.
"""

import math
from functools import cache
from pathlib import Path

import cv2
import numpy as np
import onnxruntime
import rapidocr

from fx702p.errors import FileError
from fx702p.media.picture.arrays import Floats, Pixels

_MODELS = Path(rapidocr.__file__).with_name("models")
_FINDER, _READER = "PP-OCRv6_det_small.onnx", "PP-OCRv6_rec_small.onnx"
_SEARCHED_PIXELS = 1_700_000  # about 130 dpi for A4, at which print of 6 points is still found
_MOST_ENLARGEMENT = 1.5
_SIZE_STEP = 32  # the finding model takes only multiples of this
_FATAL_ERRORS_ONLY = 4

# The finding model marks the core of each run of text (the DB method).
# These are RapidOCR's own settings for it.
_LIKELY_TEXT, _LEAST_MEAN_LIKELIHOOD = 0.3, 0.5
_THINNEST_CORE = 3  # pixels
_GROWTH = 1.6  # a core grows on every side by so many times its area over its perimeter
_MOST_BOXES = 1000


@cache
def _model(name: str) -> onnxruntime.InferenceSession:
    onnxruntime.set_default_logger_severity(_FATAL_ERRORS_ONLY)
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1  # more threads cost more processor time than they save
    options.enable_mem_pattern = False  # it helps only where all inputs have one size
    options.log_severity_level = _FATAL_ERRORS_ONLY
    try:
        return onnxruntime.InferenceSession(_MODELS / name, options, ["CPUExecutionProvider"])
    except Exception:  # onnxruntime's errors have no common base
        raise FileError(
            f"RapidOCR's model {name} is missing or damaged; install the ocr extra again"
        ) from None


@cache
def alphabet() -> list[str]:
    """Return the characters that the reading model knows. The first is "", for no character."""
    listed = _model(_READER).get_modelmeta().custom_metadata_map["character"]
    return ["", *listed.splitlines(), " "]


def find_boxes(page: Pixels) -> Floats:
    """Return four corners for each run of text, as x and y, in order around it."""
    scale = min(math.sqrt(_SEARCHED_PIXELS / page.size), _MOST_ENLARGEMENT)
    height, width = (math.ceil(side * scale / _SIZE_STEP) * _SIZE_STEP for side in page.shape)
    small = cv2.resize(page, (width, height), interpolation=cv2.INTER_AREA)
    likelihood = _run(_FINDER, small)[0]
    is_core = cv2.dilate((likelihood > _LIKELY_TEXT).astype(np.uint8), np.ones((2, 2), np.uint8))
    outlines, _ = cv2.findContours(is_core, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    boxes = []
    for outline in sorted(outlines, key=cv2.contourArea)[-_MOST_BOXES:]:
        middle, (across, down), angle = cv2.minAreaRect(outline)
        x, y, columns, rows = cv2.boundingRect(outline)
        around = np.s_[y : y + rows, x : x + columns]
        mean_likelihood = likelihood[around][is_core[around] > 0].mean()
        if min(across, down) >= _THINNEST_CORE and mean_likelihood >= _LEAST_MEAN_LIKELIHOOD:
            growth = _GROWTH * across * down / (across + down)  # on two sides together
            boxes.append(cv2.boxPoints((middle, (across + growth, down + growth), angle)))
    stretch = (page.shape[1] / width, page.shape[0] / height)
    return np.array(boxes, np.float32).reshape(-1, 4, 2) * np.array(stretch, np.float32)


def probabilities(row: Pixels) -> Floats:
    """Return the probability of each character of the alphabet, at even steps along a row."""
    return _run(_READER, row)


def _run(model: str, grey: Pixels) -> Floats:
    """Give a model one picture, in the three colours from -1 to 1 that it takes."""
    signed = grey.astype(np.float32) / 127.5 - 1
    (answers,) = _model(model).run(None, {"x": np.stack([signed] * 3)[np.newaxis]})
    return np.asarray(answers[0], np.float32)
