//! Letters that can be read as a digit, an operator or other syntax.

/// Within a word of their own script these are letters. Alone they are `6`, `+`, `|-` or `∃`.
const LOOKALIKES: &str = concat!(
    "Øø",
    "ΘΛΞ",
    "бзчэюолЗЧЭЮОЛТ",
    "くぐこしつっのへべぺりるろ",
    // Chinese characters with the shape of a sign or a digit, and those that are numerals.
    "丨亅丶丿乀乁乂乚乛丄丅丆丁丫亠冖冫卜人入口囗匚匸冂凵彐彑厂土士干工井了乙",
    "零一二三四五六七八九十廿卅卌百千万萬亿億兆两兩壹壱贰貳弐叁參参肆伍陆陸柒捌玖拾佰仟",
    "이으그느기",
);

/// These ASCII letters are too common to quote, except where a numeral could stand.
const LIKE_DIGITS: &str = "OIl";

#[derive(PartialEq)]
enum Script {
    Latin,
    Greek,
    Cyrillic,
    EastAsian,
    None,
}

fn script(c: char) -> Script {
    match c {
        'a'..='z' | 'A'..='Z' | 'À'..='ž' => Script::Latin,
        'Α'..='ω' => Script::Greek,
        'А'..='ё' => Script::Cyrillic,
        'ぁ'..='힣' => Script::EastAsian,
        _ => Script::None,
    }
}

pub(crate) fn is_lookalike(c: char) -> bool {
    !c.is_ascii() && LOOKALIKES.contains(c)
}

/// Whether some stretch of one script holds lookalikes, and no letter that shows them to be letters.
pub(crate) fn has_lone_lookalike(name: &str) -> bool {
    if name.is_ascii() {
        return false;
    }
    let letters: Vec<char> = name.chars().collect();
    letters.chunk_by(|&a, &b| script(a) == script(b)).any(|stretch| {
        stretch.iter().any(|&c| is_lookalike(c))
            && stretch.iter().all(|&c| is_lookalike(c) || LIKE_DIGITS.contains(c))
    })
}

/// Whether the name is like `O` or `l0`.
pub(crate) fn is_like_a_numeral(name: &str) -> bool {
    name.chars().all(|c| c.is_ascii_digit() || LIKE_DIGITS.contains(c))
}
