import { options, render } from 'preact';
import type { ComponentChildren } from 'preact';
import { escapeText } from '../index.js';
import { App } from './app.js';
import { loadSetup } from './core/connection.js';

function escaped(children: ComponentChildren): ComponentChildren {
  if (typeof children === 'string') return escapeText(children);
  return Array.isArray(children) ? children.map(escaped) : children;
}

// All text passes through this hook, so no invisible character can reach the page unescaped.
options.vnode = ({ props }) => {
  if (props.children !== undefined) props.children = escaped(props.children);
};

// A site that puts this page in a frame could cover parts of it, and a static host may send no header to forbid that.
if (window.top !== window.self) {
  render(<p>This page does not work inside a frame. Open it in its own tab.</p>, document.body);
} else void loadSetup().then((setup) => render(<App initial={setup} />, document.body));
