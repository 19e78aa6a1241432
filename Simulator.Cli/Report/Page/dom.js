// Building elements. A string only ever becomes a text node, so no name can become markup.
const byId = id => document.getElementById(id);

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function button(className, text, action) {
  const node = element('button', className, text);
  node.type = 'button';
  node.onclick = event => {
    event.stopPropagation();
    action();
  };
  return node;
}

const listItems = (id, texts) => byId(id).replaceChildren(...texts.map(text => element('li', '', text)));
const grouped = number => number.toLocaleString('en-US');
const hex = value => value.toString(16).toUpperCase().padStart(2, '0');
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
