// Everything that people wrote arrives as strings in `data`, and so is never read as markup.
#let data = json(bytes(sys.inputs.data))
#let grey = rgb("#55636e")

#set document(title: data.title)
#set page(paper: "a4", margin: 18mm, footer: context text(7pt, grey)[
  #data.notice #h(1fr) #counter(page).display("1 / 1", both: true)
])
#set text(8.5pt, font: data.font, ligatures: false)
#show heading: set text(rgb("#14415a"))
#show heading: set block(above: 16pt, below: 9pt)
// A very long word may break anywhere, so that it cannot run into the next column.
#show regex("\S{25,}"): word => word.text.clusters().chunks(8).map(part => box(part.join())).join()

#let notice(body) = block(width: 100%, inset: 5pt, fill: rgb("#fdf5e3"), stroke: (left: 2pt + rgb("#e69f00")), body)
#let title(body) = if body != "" { block(sticky: true, above: 11pt, below: 5pt, strong(body)) }
#let note(body) = if body != "" { block(above: 5pt, text(7pt, grey, body)) }

#let rows(part) = {
  set text(if part.numbers.len() > 7 { 6.5pt } else { 7.5pt })
  table(
    columns: part.numbers.len(),
    align: (x, y) => if part.numbers.at(x) { right } else { left },
    stroke: (x, y) => (bottom: 0.4pt + rgb("#d5dce1")),
    inset: (x: if part.numbers.len() > 5 { 3pt } else { 7pt }, y: 3pt),
    table.header(..part.header.map(name => text(grey, name))),
    // A number stays on one line.
    ..part.rows.map(row => row.zip(part.numbers).map(((cell, number)) => {
      if number { cell.replace(" ", "\u{a0}") } else { cell }
    })).flatten(),
  )
}

= #data.title
#if data.warning != "" { notice(data.warning) }
#for section in data.sections {
  if section.title != "" { heading(level: 2, section.title) }
  for part in section.blocks {
    if part.kind == "table" {
      title(part.title)
      if part.rows.len() > 0 { rows(part) }
      note(part.note)
    } else if part.kind == "chart" {
      block(breakable: false, above: 11pt, { title(part.title); image(bytes(part.svg), width: 100%); note(part.note) })
    } else if part.kind == "notice" { notice(part.text) }
    else if part.kind == "quiet" { note(part.text) }
    else if part.kind == "headline" { par(text(10pt, part.text)) }
    else { par(part.text) }
  }
}
