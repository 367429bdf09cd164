package session

import (
	"bufio"
	"io"
	"sync"
)

// A console buffers standard output, and keeps it in order with standard error.
type console struct {
	mutex sync.Mutex
	out   *bufio.Writer
	err   io.Writer
}

func newConsole(out, err io.Writer) *console {
	if out == nil {
		out = io.Discard
	}
	if err == nil {
		err = io.Discard
	}
	return &console{out: bufio.NewWriterSize(out, 16<<10), err: err}
}

func (c *console) Flush() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.out.Flush()
}

// close discards whatever abandoned work goes on to write.
func (c *console) close() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.out.Reset(io.Discard)
	c.err = io.Discard
}

type stdout struct{ *console }

func (s stdout) Write(text []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.out.Write(text)
}

type stderr struct{ *console }

func (s stderr) Write(text []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	_ = s.out.Flush() // the writer keeps its error for the last flush
	return s.err.Write(text)
}
