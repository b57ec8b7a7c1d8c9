import { options, render } from 'preact';
import type { ComponentChildren } from 'preact';
import { escapeText } from '../index.js';
import { App } from './app.js';
import { loadSetup } from './core/connection.js';

function escaped(children: ComponentChildren): ComponentChildren {
  if (typeof children === 'string') return escapeText(children);
  return Array.isArray(children) ? children.map(escaped) : children;
}

// The one place where text enters the page, so that no invisible character can skip the escaping.
options.vnode = ({ props }) => {
  if (props.children !== undefined) props.children = escaped(props.children);
};

// A page that frames this one could cover what it shows. A static host may send no header against that.
if (window.top !== window.self) render(<p>This page does not work inside another one.</p>, document.body);
else void loadSetup().then((setup) => render(<App initial={setup} />, document.body));
