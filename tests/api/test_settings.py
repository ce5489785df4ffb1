import argparse
import re
from dataclasses import fields
from pathlib import Path

import pytest

from smocap_api.settings import Settings, add_arguments, settings_from
from smocap_core.errors import SmocapError


def parse(*flags, **environment):
    parser = argparse.ArgumentParser()
    add_arguments(parser)
    return settings_from(parser.parse_args(flags), environment)


def test_a_flag_beats_the_environment_which_beats_the_default():
    settings = parse("--port", "1", SMOCAP_PORT="2", SMOCAP_MAX_FRAMES="3", SMOCAP_GALLERY="")
    assert settings == Settings(port=1, max_frames=3)
    assert settings.limits.frames == 3


@pytest.mark.parametrize(
    ("flag", "text"),
    [
        ("--port", "70000"),
        ("--workers", "0"),
        ("--keep-hours", "nan"),
        ("--max-upload-mb", "-1"),
        ("--max-queue", "many"),
        ("--log-level", "loud"),
        ("--trusted-proxies", "127.0.0.1,proxy"),
    ],
)
def test_a_bad_value_is_refused_by_the_name_it_came_under(flag, text):
    with pytest.raises(SmocapError, match=f"^{flag} cannot be '{text}'. Give "):
        parse(f"{flag}={text}")
    variable = "SMOCAP" + flag[1:].upper().replace("-", "_")
    with pytest.raises(SmocapError, match=f"^{variable} cannot be"):
        parse(**{variable: text})


def test_servers_on_two_ports_keep_their_jobs_apart():
    assert parse("--port", "1").data_folder != parse("--port", "2").data_folder


def test_the_manual_states_every_setting_with_its_default():
    manual = (Path(__file__).parents[2] / "docs" / "hosting.md").read_text(encoding="utf-8")
    stated = dict(re.findall(r"^\| `--([a-z-]+)` \| ([^|]*) \|", manual, re.MULTILINE))
    assert list(stated) == [setting.name.replace("_", "-") for setting in fields(Settings)]
    for setting, text in zip(fields(Settings), stated.values(), strict=True):
        if setting.default:
            assert text.replace(",", "") == str(setting.default)
