//! Windows's paths in WebAssembly, where `Path` knows only those of Unix.
//!
//! The drive or the share becomes the first name below `/`. So `C:\a\b` is `/C:/a/b`, and
//! `\\server\share\a` is `/\\server\share/a`.

pub fn inward(written: &str) -> String {
    let (volume, rest) = written.split_at(volume_length(written));
    let rest = rest.replace('\\', "/");
    if volume.is_empty() { rest } else { format!("/{}{rest}", volume.replace('/', r"\")) }
}

pub fn outward(path: &str) -> String {
    let rest = path.strip_prefix('/').filter(|it| !it.starts_with('/') && volume_length(it) > 0);
    // `C:` alone would be the current folder on that drive.
    let root = if rest.is_some_and(|it| it.len() == volume_length(it)) { r"\" } else { "" };
    rest.unwrap_or(path).replace('/', r"\") + root
}

fn volume_length(written: &str) -> usize {
    const SEPARATORS: [char; 2] = ['/', '\\'];
    match written.as_bytes() {
        [letter, b':', ..] if letter.is_ascii_alphabetic() => 2,
        [b'/' | b'\\', b'/' | b'\\', ..] => {
            written.match_indices(SEPARATORS).nth(3).map_or(written.len(), |(end, _)| end)
        }
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_path_goes_in_and_out() {
        let pairs = [
            (r"C:\My Proj\a.egg", "/C:/My Proj/a.egg"),
            (r"\\server\share\p\a.egg", r"/\\server\share/p/a.egg"),
            (r"..\src\a.egg", "../src/a.egg"),
            (r"\top\a.egg", "/top/a.egg"),
        ];
        for (written, path) in pairs {
            assert_eq!([inward(written), inward(&written.replace('\\', "/"))], [path; 2]);
            assert_eq!([outward(path), outward(written)], [written; 2]);
        }
        assert_eq!([outward("/C:"), outward(r"/\\a\b")], [r"C:\", r"\\a\b\"]);
    }
}
