// The pages of a booklet or a notice. All text arrives as strings, from typeset.py.
#let doc = json(bytes(sys.inputs.document))
#let (ink, red) = (rgb("#14406b"), rgb("#8f1d0c"))
#let single = doc.chapters.len() == 0

#set document(title: doc.title + ": " + doc.ship, author: "Carena")
#set text(font: "DejaVu Sans", size: 8.5pt, lang: doc.lang, hyphenate: false)
#set par(leading: 0.55em, spacing: 0.9em)
#set page(
  paper: "a4",
  margin: (x: 15mm, top: if doc.banner == "" { 19mm } else { 24mm }, bottom: 18mm),
  header-ascent: 3mm,
  header: {
    set text(7pt)
    block(below: 4pt, grid(columns: (1fr, auto), gutter: 1em, block(height: 0.76em, outset: (y: 0.4em), clip: true, align(top, doc.ship)), doc.title))
    if doc.banner == "" { line(length: 100%, stroke: 0.4pt) } else {
      block(width: 100%, above: 0pt, inset: 4pt, fill: red, align(center, text(8pt, white, strong(doc.banner))))
    }
  },
  footer: context {
    set text(6.5pt)
    line(length: 100%, stroke: 0.4pt)
    grid(columns: (1fr, auto), gutter: 1em, doc.footer, counter(page).display("1 / 1", both: true))
  },
)
#show heading.where(level: 1): set text(13pt, ink)
#show heading.where(level: 2): set text(10pt, ink)
#show heading: set block(above: 1.5em, below: 0.8em)

// A long word may break anywhere, rather than run over its neighbour.
#let long-word = regex("\S{23,}")
#let words(it) = if it.len() < 23 { it } else { it.replace(long-word, long => long.text.clusters().join("\u{200b}")) }
#let boxed(it, ..style) = block(width: 100%, inset: 6pt, breakable: false, ..style, it)
#let titled(node, level) = [#heading(level: level, node.number + "  " + words(node.text))#label("s" + node.number)]

#let grid-of(node) = {
  set text(7pt)
  set table.cell(breakable: false)
  let inset = (x: 3pt, y: 2.7pt)
  let span = node.labels.len()
  let title = if node.text == "" { () } else {
    (table.cell(colspan: span, align: left + bottom, stroke: none, inset: (x: 0pt, y: 4pt), text(8pt, strong(words(node.text)))),)
  }
  let sides = node.numeric.map(numeric => if numeric { right } else { left })
  let heads = node.labels.zip(node.units, sides).map(((name, unit, side)) => table.cell(
    align: side + bottom, fill: luma(228), stroke: (y: 0.5pt + black), words(name) + if node.units.any(one => one != "") { "\n" + unit + box() },
  ))
  // Figures alone cannot wrap. So their rows need not be measured, which is half the time of a whole booklet.
  let figures = node.numeric.all(one => one) and "blank" not in node.marks and " " not in node.rows.flatten().sum(default: "")
  let rows = node.rows.zip(node.marks).map(((row, mark)) => if mark != "" {
    row.map(cell => table.cell(
      fill: if mark == "failed" { red } else { luma(240) },
      if mark == "failed" { text(white, words(cell)) } else if mark == "blank" { v(1.3em) } else { words(cell) },
    ))
  } else if figures { row } else { row.map(words) })
  // A table of figures alone is kept to one page if it fits on one.
  let whole = node.rows.len() <= if node.numeric.all(one => one) { 56 } else { 16 }
  block(above: 1.3em, below: 1.1em, breakable: not whole, context table(
    columns: node.widths.map(share => share * 100%),
    align: sides.map(side => side + top),
    rows: (auto,) * (title.len() + 1) + (if figures { measure[0].height + 2 * inset.y } else { auto },),
    stroke: (bottom: 0.25pt + luma(170), rest: none),
    inset: inset,
    table.header(..title, ..heads),
    ..rows.flatten(),
  ))
}

#let show-node(node) = {
  let kind = node.kind
  if kind == "heading" {
    if node.new_page { pagebreak(weak: true) }
    if "number" in node { titled(node, 2) } else { heading(level: 2, words(node.text)) }
  } else if kind == "table" { grid-of(node) }
  else if kind == "facts" {
    set text(7.8pt)
    table(
      columns: (23%, 77%), stroke: (bottom: 0.25pt + luma(170), rest: none), inset: (x: 3pt, y: 3pt),
      ..node.rows.map(((name, fact)) => (strong(words(name)), words(fact))).flatten(),
    )
  } else if kind == "chart" {
    block(breakable: false, above: 1.2em, {
      block(below: 3pt, text(8pt, strong(words(node.text))))
      image(bytes(node.svg), format: "svg", width: 100%, alt: node.text)
    })
  } else if kind == "alert" { boxed(fill: red, text(9.5pt, white, strong(words(node.text)))) }
  else if kind == "verdict" { boxed(stroke: 1pt, strong(words(node.text))) }
  else if kind == "absent" { boxed(stroke: (thickness: 0.7pt, dash: "dashed"), words(node.text)) }
  else if kind == "item" { list(words(node.text)) }
  else if kind == "note" { block(spacing: 0.75em, text(7pt, words(node.text))) }
  else { par(words(node.text)) }
}

#let listed(entry, lead) = context {
  let place = label("s" + entry.number)
  block(spacing: 0.55em, link(place, [#lead #box(width: 1fr, repeat(gap: 2pt)[.]) #counter(page).at(place).first()]))
}

#let front = {
  if not single { v(22mm) }
  block(text(if single { 17pt } else { 24pt }, ink, strong(doc.title)))
  block(below: if single { 1em } else { 2.5em }, text(if single { 12pt } else { 16pt }, words(doc.ship)))
  doc.front.map(show-node).join()
}

#if single {
  // One page, whatever it has to hold: set wider, then shrunk.
  layout(room => {
    let zoom = 1.3
    while zoom > 0.1 and measure(block(width: room.width / zoom, front)).height * zoom > room.height { zoom -= 0.03 }
    place(scale(zoom * 100%, origin: top + left, reflow: true, block(width: room.width / zoom, breakable: false, front)))
  })
} else {
  front
  pagebreak()
  heading(level: 1, doc.words.contents)
  for entry in doc.contents {
    let line = entry.number + "  " + words(entry.text)
    listed(entry, if "." in entry.number { h(1.5em) + line } else { strong(line) })
  }
  for chapter in doc.chapters {
    set page(flipped: chapter.landscape)
    pagebreak(weak: true)
    titled(chapter, 1)
    chapter.nodes.map(show-node).join()
  }
  pagebreak(weak: true)
  heading(level: 1, doc.words.index)
  set text(7.5pt)
  columns(2, for entry in doc.index { listed(entry, words(entry.text)) })
}
