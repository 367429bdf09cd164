#lang at-exp shown
@list{text}
