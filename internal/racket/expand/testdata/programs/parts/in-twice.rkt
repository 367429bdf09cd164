#lang twice tongue
* 2 3
