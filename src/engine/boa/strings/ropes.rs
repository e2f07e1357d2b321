//! A rope is a string that is still its two halves. They are joined when its units are first read, so
//! one that is only measured, kept or added to costs no copy.
//!
//! Boa has no such string. But each of its own starts with a table of functions, and so does a [`Rope`].

#![expect(unsafe_code, reason = "Boa has no way to add a kind of string")]

use std::cell::{Cell, OnceCell};
use std::ptr::{NonNull, fn_addr_eq};

use boa_engine::JsString;
use boa_engine::string::JsStr;

use super::buffers;

/// The layout of Boa's private `JsStringVTable`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Header {
    clone: fn(NonNull<Rope>) -> JsString,
    drop: fn(NonNull<Rope>),
    as_str: fn(NonNull<Rope>) -> JsStr<'static>,
    /// A function too, but the type of its result has no public name.
    code_points: *const (),
    refcount: fn(NonNull<Rope>) -> Option<usize>,
    length: usize,
    kind: u8,
}

/// The kind of a plain string. Boa looks past the header only in a slice.
const PLAIN_KIND: u8 = 0;

/// Tells a rope from other strings. A function may have several addresses, but a `static` holds just one.
static DROP: fn(NonNull<Rope>) = release;

#[repr(C)]
struct Rope {
    header: Header,
    owners: Cell<usize>,
    /// How many ropes lead down from this one through the longer halves, itself included.
    depth: usize,
    halves: Cell<Option<[JsString; 2]>>,
    /// The whole text, which takes the place of the halves.
    joined: OnceCell<JsString>,
}

pub fn new(halves: [JsString; 2]) -> JsString {
    let code_points: fn(NonNull<Rope>) -> _ = |it| borrow(it).text().code_points();
    let header = Header {
        clone: share,
        drop: DROP,
        as_str: |it| borrow(it).text().as_str(),
        code_points: code_points as *const (),
        refcount: |it| Some(borrow(it).owners.get()),
        length: halves[0].len() + halves[1].len(),
        kind: PLAIN_KIND,
    };
    let depth = 1 + depth(&halves[longer(&halves)]);
    let (owners, halves) = (Cell::new(0), Cell::new(Some(halves)));
    let rope = Rope { header, owners, depth, halves, joined: OnceCell::new() };
    share(Box::leak(Box::new(rope)).into())
}

/// How many joins, along its longer halves, a string still waits for. 0 if its units are all in one place.
pub fn depth(text: &JsString) -> usize {
    unjoined(text).map_or(0, |rope| rope.depth)
}

/// The index of the longer half.
pub fn longer([first, second]: &[JsString; 2]) -> usize {
    usize::from(second.len() > first.len())
}

fn unjoined(text: &JsString) -> Option<&Rope> {
    let pointer = text.clone().into_raw();
    // SAFETY: `from_raw` undoes `into_raw`, and `text` keeps the string alive. Every string starts with a
    // header, and only a rope's has `DROP`.
    let rope = unsafe {
        drop(JsString::from_raw(pointer));
        fn_addr_eq(pointer.cast::<Header>().as_ref().drop, DROP).then(|| borrow(pointer.cast()))
    };
    rope.filter(|it| it.joined.get().is_none())
}

impl Rope {
    /// Joins from the bottom up, so that each rope on the way gets a slice of one buffer. Only the
    /// shorter halves are read by recursion, which so ends within 29 levels.
    fn text(&self) -> &JsString {
        if let Some(text) = self.joined.get() {
            return text;
        }
        let halves_of = |rope: &Self| rope.halves.take().expect("it is not joined yet");
        let mut path = vec![halves_of(self)];
        while let Some(rope) = path.last().and_then(|halves| unjoined(&halves[longer(halves)])) {
            path.push(halves_of(rope));
        }
        loop {
            let [first, second] = path.pop().expect("the last turn returns");
            let text = buffers::joined(first.as_str(), second.as_str());
            match path.last().and_then(|halves| unjoined(&halves[longer(halves)])) {
                Some(rope) => _ = rope.joined.set(text),
                None => return self.joined.get_or_init(|| text),
            }
        }
    }
}

/// The lifetime is that of the string that Boa asks about, as its own table has it.
fn borrow(pointer: NonNull<Rope>) -> &'static Rope {
    // SAFETY: the pointer is that of a live `JsString` from `share`, and a rope lasts while one exists.
    unsafe { pointer.as_ref() }
}

fn share(pointer: NonNull<Rope>) -> JsString {
    borrow(pointer).owners.update(|it| it + 1);
    // SAFETY: a rope starts with a header, which is all that Boa reads, and the new owner is counted.
    unsafe { JsString::from_raw(pointer.cast()) }
}

fn release(pointer: NonNull<Rope>) {
    let owners = &borrow(pointer).owners;
    owners.update(|it| it - 1);
    if owners.get() > 0 {
        return;
    }
    // SAFETY: `new` has leaked this box, and its last owner is gone.
    let mut halves = unsafe { Box::from_raw(pointer.as_ptr()) }.halves.take();
    // Emptying each rope before it is dropped keeps a long chain off the stack.
    while let Some(both) = halves {
        let next = unjoined(&both[longer(&both)]).filter(|it| it.owners.get() == 1);
        halves = next.and_then(|it| it.halves.take());
    }
}
