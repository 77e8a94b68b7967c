"""Runs RapidOCR's two models: one finds the boxes of text on a page, and one reads a box.

RapidOCR's own top-level call is not used. It keeps only the best character at each place, it logs,
and it downloads any model that it misses. Here the models are opened from its wheel, and only its
preparation of a page and its tracing of boxes are borrowed.
"""

import math
from functools import cache
from pathlib import Path

import cv2
import numpy as np
import onnxruntime
import rapidocr
from rapidocr.ch_ppocr_det.utils import DBPostProcess, DetPreProcess

from fx702p.errors import FileError
from fx702p.media.picture.arrays import Floats, Pixels

_MODELS = Path(rapidocr.__file__).with_name("models")
_FINDER, _READER = "PP-OCRv6_det_small.onnx", "PP-OCRv6_rec_small.onnx"
_SEARCHED_PIXELS = 1_700_000  # about 130 dpi for A4, at which print of 6 points is still found
_MOST_ENLARGEMENT = 1.5
_SIZE_STEP = 32  # the finding model takes only multiples of this
_FATAL_ERRORS_ONLY = 4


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
    """Return four corners for each run of text, as x and y, clockwise from the top left."""
    scale = min(math.sqrt(_SEARCHED_PIXELS / page.size), _MOST_ENLARGEMENT)
    height, width = (math.ceil(side * scale / _SIZE_STEP) * _SIZE_STEP for side in page.shape)
    small = cv2.resize(page, (width, height), interpolation=cv2.INTER_AREA)
    prepared = DetPreProcess(max(width, height), "max")(cv2.cvtColor(small, cv2.COLOR_GRAY2BGR))
    (likelihood,) = _model(_FINDER).run(None, {"x": prepared})
    # These are RapidOCR's own settings.
    tracer = DBPostProcess(thresh=0.3, box_thresh=0.5, unclip_ratio=1.6, use_dilation=True)
    boxes, _ = tracer(likelihood, (page.shape[0], page.shape[1]))
    return np.array(boxes, np.float32).reshape(-1, 4, 2)


def probabilities(row: Pixels) -> Floats:
    """Return the probability of each character of the alphabet, at even steps along a row."""
    signed = row.astype(np.float32) / 127.5 - 1
    (read,) = _model(_READER).run(None, {"x": np.stack([signed] * 3)[np.newaxis]})
    return np.asarray(read[0], np.float32)
