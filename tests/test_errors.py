import sys
import unicodedata

from macroterm.errors import InputError, printable


def test_no_control_character_is_left_but_tab_and_newline():
    shown = printable("".join(map(chr, range(sys.maxunicode + 1))))
    assert {mark for mark in shown if unicodedata.category(mark) in ("Cc", "Cs")} == {"\t", "\n"}


def test_control_characters_are_spelt_out_and_any_language_stays():
    assert printable("a\x1b[2J\r\x9b\u202eb") == r"a\x1b[2J\r\x9b\u202eb"
    text = "März\u00a02020, 国债, می\u200cشود, C:\\data"
    assert printable(text) == text


def test_the_message_of_bad_input_is_printable_wherever_it_is_shown():
    assert str(InputError("no file a\x1bc.csv\nFix it.")) == "no file a\\x1bc.csv\nFix it."
