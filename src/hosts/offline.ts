// What an exported HTML file and a notebook run. It finds its own text in the element with the id "pixelfold".
import '../elements/index.js';
