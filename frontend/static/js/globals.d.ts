/** Loaded by a script tag, from the plotly wheel. */
declare const Plotly: any;
